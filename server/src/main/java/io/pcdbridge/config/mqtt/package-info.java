/** The parts of an entry of the {@code mqtt} list. */
@NullMarked
package io.pcdbridge.config.mqtt;

import org.jspecify.annotations.NullMarked;
