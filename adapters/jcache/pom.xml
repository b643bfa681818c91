<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cuckoomap</groupId>
    <artifactId>cuckoomap-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../.mvn/parent.xml</relativePath>
  </parent>

  <artifactId>cuckoomap-jcache</artifactId>
  <name>cuckoomap-jcache</name>
  <description>A JCache (JSR 107) provider on CuckooCache</description>

  <properties>
    <jcache.version>1.1.1</jcache.version>
    <hibernate.version>7.4.17.Final</hibernate.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.cuckoomap</groupId>
      <artifactId>cuckoomap</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>javax.cache</groupId>
      <artifactId>cache-api</artifactId>
      <version>${jcache.version}</version>
    </dependency>

    <!-- The TCK: its helpers, its tests, and the JUnit 4 that they need. -->
    <dependency>
      <groupId>javax.cache</groupId>
      <artifactId>cache-tests</artifactId>
      <version>${jcache.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>javax.cache</groupId>
      <artifactId>cache-tests</artifactId>
      <version>${jcache.version}</version>
      <classifier>tests</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>junit</groupId>
      <artifactId>junit</artifactId>
      <version>4.13.2</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>org.hamcrest</groupId>
          <artifactId>hamcrest-core</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.hamcrest</groupId>
      <artifactId>hamcrest</artifactId>
      <version>3.0</version>
      <scope>test</scope>
    </dependency>

    <dependency>
      <groupId>org.hibernate.orm</groupId>
      <artifactId>hibernate-jcache</artifactId>
      <version>${hibernate.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.h2database</groupId>
      <artifactId>h2</artifactId>
      <version>2.5.252</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <dependenciesToScan>
            <dependency>javax.cache:cache-tests:jar:tests</dependency>
          </dependenciesToScan>
          <includes>
            <include>**/*Test</include>
            <!-- The TCK has one class of this name, which the default patterns would miss. -->
            <include>**/FactoryBuilderTest1</include>
          </includes>
          <excludesFile>src/test/resources/excluded-tests.txt</excludesFile>
          <systemPropertyVariables>
            <!-- The TCK's listeners, loaders and writers talk to small servers of its own. -->
            <org.jsr107.tck.support.server.address>127.0.0.1</org.jsr107.tck.support.server.address>
            <!-- Without these three, the TCK skips its tests of unwrap. -->
            <javax.cache.Cache>io.cuckoomap.jcache.CuckooJCache</javax.cache.Cache>
            <javax.cache.Cache.Entry>io.cuckoomap.jcache.internal.ImmutableEntry</javax.cache.Cache.Entry>
            <javax.cache.CacheManager>io.cuckoomap.jcache.Manager</javax.cache.CacheManager>
            <java.util.logging.config.file>${project.basedir}/src/test/resources/logging.properties</java.util.logging.config.file>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
