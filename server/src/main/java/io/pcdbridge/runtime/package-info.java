/** Starts the engine and the services, and stops them. */
@NullMarked
package io.pcdbridge.runtime;

import org.jspecify.annotations.NullMarked;
