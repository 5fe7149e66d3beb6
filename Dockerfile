FROM python:3.13-slim

ENV PYTHONUNBUFFERED=1 UASRISK_HOME=/data
COPY requirements/serve.txt /source/requirements/
RUN pip install --no-cache-dir --require-hashes -r /source/requirements/serve.txt
COPY . /source
RUN pip install --no-cache-dir --no-deps --no-build-isolation /source \
    && useradd --system --create-home uasrisk \
    && install -d -o uasrisk -m 700 /data

USER uasrisk
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["uasrisk"]
CMD ["serve", "--host", "0.0.0.0"]
