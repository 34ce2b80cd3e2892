/** The web side: the status page, the HTTP API, the metrics and the health check. */
@NullMarked
package io.pcdbridge.web;

import org.jspecify.annotations.NullMarked;
