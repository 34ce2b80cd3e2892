/** Writes the traffic of channels to pcap files. */
@NullMarked
package io.pcdbridge.capture;

import org.jspecify.annotations.NullMarked;
