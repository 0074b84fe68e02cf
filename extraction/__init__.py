"""Term extraction and alignment. Nothing here knows about the web application."""
