/** The CoAP server, with or without DTLS. The gateway is the server so that a pump behind NAT can reach it. */
@NullMarked
package poolshift.coap;

import org.jspecify.annotations.NullMarked;
