# Put STEMMA_TOKEN and POSTGRES_PASSWORD in a file named .env beside this one, then run `docker compose up`.
services:
  stemma:
    build: .
    init: true
    restart: unless-stopped
    # Longer than the 30 seconds that running requests get to finish.
    stop_grace_period: 40s
    ports:
      - '4000:4000'
    environment:
      STEMMA_TOKEN: '${STEMMA_TOKEN:?Set STEMMA_TOKEN to the secret that clients send as a bearer token}'
      DATABASE_URL: postgresql://stemma@postgres:5432/stemma
      # Outside the URL, the password needs no escaping.
      PGPASSWORD: '${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to a password for the database}'
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: stemma
      POSTGRES_PASSWORD: '${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to a password for the database}'
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      # Over TCP, since the image first runs a short-lived server that listens only on its socket.
      test: ['CMD', 'pg_isready', '--host=127.0.0.1', '--username=stemma']
      interval: 2s
      retries: 30

volumes:
  postgres:
