"""The profile of the Thermal Emission Spectrometer on Mars Global Surveyor."""
