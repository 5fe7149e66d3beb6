"""From reports at any times to snapshots at regular steps."""
