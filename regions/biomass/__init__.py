"""Crops, the residues that they spare, and the pools that plants buy those from."""
