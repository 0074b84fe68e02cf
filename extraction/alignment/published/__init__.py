"""The methods of the papers, each faithful to its source. docs/methods.md compares them."""
