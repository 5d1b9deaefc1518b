"""How files are found, admitted and saved, whatever they hold."""
