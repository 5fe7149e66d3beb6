"""An import, as the stages of a job: read the files, make snapshots, and store them at once."""
