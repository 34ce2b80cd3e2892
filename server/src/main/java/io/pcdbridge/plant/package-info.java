/** The immutable description of the plant: channels, devices and tags. */
@NullMarked
package io.pcdbridge.plant;

import org.jspecify.annotations.NullMarked;
