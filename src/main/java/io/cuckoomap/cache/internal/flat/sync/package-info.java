/** A stripe's lock, and the keys that compute functions hold. Not API: not exported. */
@NullMarked
package io.cuckoomap.cache.internal.flat.sync;

import org.jspecify.annotations.NullMarked;
