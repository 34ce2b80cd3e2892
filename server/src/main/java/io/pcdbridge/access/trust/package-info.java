/** Client certificates, as an admin sees them and decides on them. */
@NullMarked
package io.pcdbridge.access.trust;

import org.jspecify.annotations.NullMarked;
