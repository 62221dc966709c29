"""Two systems compared, as tables of paired values or as recordings of one walk."""
