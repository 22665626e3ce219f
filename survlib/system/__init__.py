"""Files, folders and the machine: what survlib needs from the operating system."""
