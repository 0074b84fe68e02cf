"""From tagged text to ranked terms with their variants."""
