/** Who a client is and what it may do: certificates, logins and the rights of sessions. */
@NullMarked
package io.pcdbridge.opcua.security;

import org.jspecify.annotations.NullMarked;
