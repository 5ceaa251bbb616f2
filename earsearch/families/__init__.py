"""What a family of graphs is written with, and the loaders for users' own."""
