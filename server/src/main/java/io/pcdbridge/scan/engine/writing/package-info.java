/** Writes and methods: checked, queued in order, sent once, and read back if need be. */
@NullMarked
package io.pcdbridge.scan.engine.writing;

import org.jspecify.annotations.NullMarked;
