package admin

func (b *Backend) rejectionEndpoints() []endpoint { return nil }
