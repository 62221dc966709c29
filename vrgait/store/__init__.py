"""The session log, the patient register and the saved rig. Private."""
