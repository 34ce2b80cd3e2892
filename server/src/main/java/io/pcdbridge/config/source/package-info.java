/** What all readers share: the files, their blocks and keys, and the faults found in them. */
@NullMarked
package io.pcdbridge.config.source;

import org.jspecify.annotations.NullMarked;
