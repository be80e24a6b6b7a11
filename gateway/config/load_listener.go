package config

// LoadListener reads only what is needed to reach the public listener: Listen, and the paths in TLS.
// The variables and files that other keys refer to need not exist.
func LoadListener(path string) (*Config, error) {
	return load(path, operatingSystem, func(top block, c *Config) {
		c.Listen = readAddress(top.get("listen"), defaultListen)
		c.TLS = readTLSPaths(top.get("tls"))
	})
}
