"""Text for people to read: errors, wording, encodings and the typeface."""
