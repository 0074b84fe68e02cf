"""The web application, its workers and the `bilex` command."""
