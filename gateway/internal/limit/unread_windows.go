package limit

import "net"

// hasUnread cannot tell without waiting.
func hasUnread(net.Conn) bool { return false }
