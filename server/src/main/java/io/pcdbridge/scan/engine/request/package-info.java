/** The requests to one device: retries, the judgement of silence, and the cells that came back. */
@NullMarked
package io.pcdbridge.scan.engine.request;

import org.jspecify.annotations.NullMarked;
