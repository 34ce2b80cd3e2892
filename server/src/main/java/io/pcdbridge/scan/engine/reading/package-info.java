/** Polls and Reads: what is watched, when it is read, and what to do about refusals. */
@NullMarked
package io.pcdbridge.scan.engine.reading;

import org.jspecify.annotations.NullMarked;
