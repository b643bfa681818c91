package io.cuckoomap.jcache;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import javax.cache.Caching;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.cfg.Configuration;
import org.hibernate.stat.Statistics;
import org.junit.jupiter.api.Test;

/** Hibernate on an in-memory H2, with the provider as its second-level cache. */
class HibernateTest {
  private static final String SETTINGS = "hibernate-caches.properties";

  @Entity(name = "Book")
  @Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "books")
  static class Book {
    @Id int id;
    String title;
  }

  private static Configuration hibernate() {
    return new Configuration()
        .addAnnotatedClass(Book.class)
        .setProperty("hibernate.connection.url", "jdbc:h2:mem:books")
        .setProperty("hibernate.hbm2ddl.auto", "create-drop")
        .setProperty("hibernate.generate_statistics", "true")
        .setProperty("hibernate.cache.use_query_cache", "true")
        .setProperty("hibernate.cache.region.factory_class", "jcache")
        .setProperty("hibernate.javax.cache.missing_cache_strategy", "create");
  }

  @Test
  void withoutSettingsEntitiesAndQueriesAreHitUpdatedAndEvicted() {
    try (SessionFactory factory = hibernate().buildSessionFactory()) {
      Statistics statistics = factory.getStatistics();
      persist(factory, 1);
      statistics.clear();
      assertEquals("title 0", titleOf(factory, 0));
      assertEquals(1, statistics.getSecondLevelCacheHitCount());
      assertEquals(0, statistics.getPrepareStatementCount());

      assertEquals(List.of("title 0"), titles(factory));
      assertEquals(List.of("title 0"), titles(factory));
      assertEquals(1, statistics.getQueryCacheHitCount());

      factory.inTransaction(session -> session.find(Book.class, 0).title = "changed");
      statistics.clear();
      assertEquals("changed", titleOf(factory, 0));
      assertEquals(0, statistics.getPrepareStatementCount());
      assertEquals(List.of("changed"), titles(factory));

      factory.getCache().evict(Book.class, 0);
      assertFalse(factory.getCache().contains(Book.class, 0));
      statistics.clear();
      assertEquals("changed", titleOf(factory, 0));
      assertEquals(1, statistics.getPrepareStatementCount());
      assertTrue(factory.getCache().contains(Book.class, 0));
    }
  }

  @Test
  void theSettingsFileBoundsARegion() throws Exception {
    try (SessionFactory factory =
        hibernate().setProperty("hibernate.javax.cache.uri", SETTINGS).buildSessionFactory()) {
      persist(factory, 100);

      URI uri = getClass().getClassLoader().getResource(SETTINGS).toURI();
      var region = Caching.getCachingProvider().getCacheManager(uri, null).getCache("books");
      assertEquals(80, Fixture.statistics(region).getCacheEvictions());
      assertEquals(
          20,
          IntStream.range(0, 100)
              .filter(id -> factory.getCache().contains(Book.class, id))
              .count());

      factory.getStatistics().clear();
      for (int id = 0; id < 100; id++) {
        assertEquals("title " + id, titleOf(factory, id));
      }
      assertTrue(factory.getStatistics().getPrepareStatementCount() >= 80);
    }
  }

  private static void persist(SessionFactory factory, int count) {
    factory.inTransaction(
        session -> {
          for (int id = 0; id < count; id++) {
            Book book = new Book();
            book.id = id;
            book.title = "title " + id;
            session.persist(book);
          }
        });
  }

  private static String titleOf(SessionFactory factory, int id) {
    return factory.fromSession(session -> session.find(Book.class, id).title);
  }

  private static List<String> titles(SessionFactory factory) {
    return factory.fromSession(
        session ->
            session
                .createSelectionQuery("select title from Book", String.class)
                .setCacheable(true)
                .getResultList());
  }
}
