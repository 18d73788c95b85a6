# Debian 12, whose PostgreSQL client is the 15 of compose.yaml: `backup` needs them to match.
FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install -y --no-install-recommends postgresql-client \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /usr/src/resight
COPY requirements.txt ./
RUN pip install --no-cache-dir -r requirements.txt
COPY pyproject.toml README.md ./
COPY estimators estimators
COPY ringing ringing
COPY reports reports
RUN pip install --no-cache-dir --no-deps .

RUN useradd --system --create-home --home-dir /var/lib/resight resight
USER resight
WORKDIR /var/lib/resight
ENV RESIGHT_HOME=/var/lib/resight
EXPOSE 8000
