/** Learns which keys are worth keeping. It knows marks and hashes, but no table. */
@NullMarked
package io.cuckoomap.cache.internal.policy;

import org.jspecify.annotations.NullMarked;
