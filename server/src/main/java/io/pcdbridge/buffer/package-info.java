/** A queue of records on disk, for whatever must wait while its receiver is away. */
@NullMarked
package io.pcdbridge.buffer;

import org.jspecify.annotations.NullMarked;
