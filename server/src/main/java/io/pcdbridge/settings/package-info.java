/** The immutable settings of the services. */
@NullMarked
package io.pcdbridge.settings;

import org.jspecify.annotations.NullMarked;
