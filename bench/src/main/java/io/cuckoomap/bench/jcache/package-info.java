/** The JCache provider beside Caffeine's. */
@NullMarked
package io.cuckoomap.bench.jcache;

import org.jspecify.annotations.NullMarked;
