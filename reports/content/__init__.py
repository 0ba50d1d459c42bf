"""What each report says: functions from a snapshot to blocks, in the active language."""
