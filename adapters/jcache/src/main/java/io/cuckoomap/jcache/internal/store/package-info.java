/** The entries of a cache: how they are kept, changed, loaded, written through and expired. */
@NullMarked
package io.cuckoomap.jcache.internal.store;

import org.jspecify.annotations.NullMarked;
