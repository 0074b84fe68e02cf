"""Tables and word lists: what each column holds, and the rows as pairs or entries."""
