"""The Mininet lab. docs/lab.md is its tutorial."""
