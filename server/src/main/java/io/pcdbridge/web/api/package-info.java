/** The tags in the HTTP API: finding, reading, writing and following them, and the bad ones. */
@NullMarked
package io.pcdbridge.web.api;

import org.jspecify.annotations.NullMarked;
