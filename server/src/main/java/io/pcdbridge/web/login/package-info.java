/** Who asks, and whether they may: logins, sessions, and the checks that each request passes. */
@NullMarked
package io.pcdbridge.web.login;

import org.jspecify.annotations.NullMarked;
