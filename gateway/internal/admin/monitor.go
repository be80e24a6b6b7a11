package admin

func (b *Backend) monitorEndpoints() []endpoint { return nil }
