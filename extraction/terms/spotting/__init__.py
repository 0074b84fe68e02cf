"""The first stage: from tagged text to the occurrences of words and phrases."""
