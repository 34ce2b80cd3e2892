/** Reads a configuration into a plant and the settings of the services. */
@NullMarked
package io.pcdbridge.config;

import org.jspecify.annotations.NullMarked;
