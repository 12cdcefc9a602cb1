using 'main.bicep'

// The release workflow sets the image. Other settings of a deployment go in this file.
param image = readEnvironmentVariable('ORBITAL_IMAGE', '')
param keyManagerIds = []
