/** The recorded values on the HTTP API: in pages, reduced for charts, and as CSV. */
@NullMarked
package io.pcdbridge.web.history;

import org.jspecify.annotations.NullMarked;
