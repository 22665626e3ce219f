"""A reader for each kind of file. They find the header and fetch cells, and interpret nothing."""
