ledd-web(8)

# NAME

ledd-web - a web page and an HTTP API for the lights that ledd drives

# SYNOPSIS

*ledd-web* [*--user*] [*--listen* _ADDRESS_:_PORT_] [*--state-dir* _DIR_]
\[*--allow-host* _NAME_]

*ledd-web* [*--state-dir* _DIR_] *--set-password*

# DESCRIPTION

*ledd-web* serves a page that shows and changes the lights of *ledd*(8), whose
D-Bus client it is. *ledd-web.socket* starts it, on port 8080, as the user
*ledd-web*.

Until a password is set, it shows and changes nothing. It speaks plain HTTP, and
is meant for a home network.

# OPTIONS

*--set-password*
	Ask for the password, or read a line of standard input, store its hash, and
	exit. It has at least 8 characters and at most 72 bytes. It counts at once,
	and signs every browser out.

*--listen* _ADDRESS_:_PORT_
	Serve there, unless systemd passes a socket. The default is 127.0.0.1:8080.
	An IPv6 address goes in brackets. Port 0 takes a free port, and logs it.

*--state-dir* _DIR_
	Keep the password's hash in _DIR_. The default is *$STATE_DIRECTORY*, else
	_/var/lib/ledd-web_, or with *--user* _~/.local/state/ledd-web_.

*--allow-host* _NAME_[,_NAME_...]
	Also answer to these names, besides any address, *localhost* and the
	machine's own name. The default is *$LEDD_WEB_HOSTS*.

*--user*
	Find ledd on the session bus, not on the system bus.

*--help*, *--version*
	Print that, and exit.

# EXIT STATUS

0 on success, 2 for a bad command line or password, and 1 for any other failure.

# FILES

_/var/lib/ledd-web/password.json_
	The password's hash, and the key that signs cookies. Removing it locks the
	page.

_/etc/avahi/services/ledd-web.service_
	Announces the page on the local network.

# EXAMPLES

```
sudo ledd-web --set-password
curl -u :PASSWORD --json '{"on": true, "color": "2700K"}' \\
    http://localhost:8080/api/chains/porch
```

# SEE ALSO

*ledd*(8), *leddctl*(1), _/usr/share/doc/ledd/docs/web.md_
