"""What surrounds every page: the visitor's state, storage, the menu and the job runner."""
