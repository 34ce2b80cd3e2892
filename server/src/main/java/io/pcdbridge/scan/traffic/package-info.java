/** The telegrams that a channel had just before a fault. */
@NullMarked
package io.pcdbridge.scan.traffic;

import org.jspecify.annotations.NullMarked;
