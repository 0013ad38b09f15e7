"""Generated sites like those of validation/lived-in: people, wind, ordinary loggers and ordinary heating."""
