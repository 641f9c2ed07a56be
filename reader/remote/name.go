package remote

import "strings"

// IsURL reports whether text begins with a scheme and "://". [Open] takes only
// http and https, but a URL of any scheme may hold secrets, and is no path.
func IsURL(text string) bool {
	scheme, _, ok := strings.Cut(text, "://")
	const driveLetter = 1
	return ok && len(scheme) > driveLetter && strings.Trim(strings.ToLower(scheme), "abcdefghijklmnopqrstuvwxyz0123456789") == ""
}

// Name returns a URL without its secrets: the user and password, the query
// string and the fragment. It works on the text, so that a URL which does not
// parse keeps its secrets too.
func Name(address string) string {
	scheme, rest, _ := strings.Cut(address, "://")
	host, _, _ := cutAtAny(rest, "/?#")
	if at := strings.LastIndex(host, "@"); at >= 0 {
		rest = rest[at+1:]
	} else if at := strings.LastIndex(rest, "@"); at >= 0 && hasBadPort(host) {
		// What looks like a port is the start of a password with a bare /, ? or #.
		if _, _, inQuery := cutAtAny(rest[:at], "?#"); inQuery {
			return scheme + "://..."
		}
		rest = rest[at+1:]
	}
	rest, _, _ = cutAtAny(rest, "?#")
	return scheme + "://" + rest
}

// hasBadPort reports whether host ends in a colon and anything but a number.
func hasBadPort(host string) bool {
	_, port, ok := strings.Cut(host[strings.LastIndex(host, "]")+1:], ":")
	return ok && (port == "" || strings.Trim(port, "0123456789") != "")
}

// cutAtAny is [strings.Cut] at the first of some ASCII characters.
func cutAtAny(text, chars string) (before, after string, found bool) {
	if i := strings.IndexAny(text, chars); i >= 0 {
		return text[:i], text[i+1:], true
	}
	return text, "", false
}
