/** What the shell and the HTTP API share of reading the history: typed times and names, and CSV. */
@NullMarked
package io.pcdbridge.history.export;

import org.jspecify.annotations.NullMarked;
