"""The Lesson page's views beyond its six steps."""
