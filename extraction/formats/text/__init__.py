"""From bytes to clean running text, and the language that it is in."""
