"""What a study can set, and how it is read, checked and written."""
