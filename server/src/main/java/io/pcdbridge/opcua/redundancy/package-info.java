/** Warm, non-transparent redundancy, by OPC UA Part 4, 6.6. */
@NullMarked
package io.pcdbridge.opcua.redundancy;

import org.jspecify.annotations.NullMarked;
