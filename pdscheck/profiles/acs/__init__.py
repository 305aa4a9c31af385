"""The profile of the Atmospheric Chemistry Suite on the ExoMars Trace Gas Orbiter."""
