package admin

func (b *Backend) routeEndpoints() []endpoint { return nil }
