/** Files, ports and names of the machine that the server runs on. */
@NullMarked
package io.pcdbridge.host;

import org.jspecify.annotations.NullMarked;
