/**
 * A JCache (JSR 107) provider whose caches are {@link io.cuckoomap.cache.CuckooCache}s.
 *
 * <p>{@link javax.cache.Caching} finds it on the class path. A bound is set with {@link
 * io.cuckoomap.jcache.CuckooConfiguration}, or in the file that {@link
 * io.cuckoomap.jcache.CuckooCachingProvider} describes.
 */
@NullMarked
package io.cuckoomap.jcache;

import org.jspecify.annotations.NullMarked;
