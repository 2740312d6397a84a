package daemon

import (
	"context"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/taktbox/taktbox/daemon/internal/config"
)

func checkPort(ctx context.Context, c *config.Config) Finding {
	if c.HTTP == "" {
		return Finding{Subject: "port", Detail: "the status page is turned off"}
	}
	listener, err := net.Listen("tcp", c.HTTP)
	if err == nil {
		listener.Close()
		return Finding{Subject: "port", Detail: c.HTTP + " is free, so the service is not running here"}
	}
	health, healthy := askHealth(ctx, c)
	switch {
	case health == "":
		return fault("port", err.Error(), `Stop the program that has the port, or set http to another address, or to "".`)
	case !healthy:
		return fault("port", "the service on "+c.HTTP+" is held up: "+health, "Mend that. The service then goes on by itself.")
	case health != "ok":
		return Finding{Subject: "port", Detail: "the service on " + c.HTTP + " says: " + health, Remedy: "Mend what it warns of."}
	}
	return Finding{Subject: "port", Detail: "the service is running and healthy: http://" + c.HTTP + "/"}
}

// askHealth gives what /healthz says, or "" if it is not Taktbox that has the port.
func askHealth(ctx context.Context, c *config.Config) (health string, healthy bool) {
	client := http.Client{Timeout: 10 * time.Second, Transport: &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	ask := func(token string) *http.Response {
		request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+c.HTTP+"/healthz", nil)
		if err != nil {
			return nil
		}
		request.Header.Set("Authorization", "Bearer "+token)
		response, err := client.Do(request)
		if err != nil || response.Header.Get("Server") != "Taktbox" {
			return nil
		}
		return response
	}
	response := ask("")
	if response != nil && response.StatusCode == http.StatusUnauthorized { // no stranger is sent the token
		response.Body.Close()
		response = ask(c.HTTPToken)
	}
	if response == nil {
		return "", false
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(io.LimitReader(response.Body, 8<<10))
	return strings.TrimSpace(string(body)), response.StatusCode == http.StatusOK
}
