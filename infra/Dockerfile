# One image for every service: the arguments say which it runs. Build it from the root of the checkout:
#   docker build -f infra/Dockerfile -t calibration .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish services/Cli/Cli.csproj -c Release -p:RunAnalyzers=false -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update \
 && apt-get install -y --no-install-recommends fonts-lxgw-wenkai fonts-dejavu-core postgresql-client tzdata \
 && rm -rf /var/lib/apt/lists/* \
 && install -d -m 700 -o "$APP_UID" /var/lib/calibration
COPY --from=build /app /app
RUN ln -s /app/Calibration.Cli /usr/local/bin/calib
USER $APP_UID
ENV CALIB_DATA=/var/lib/calibration
ENV CALIB_PORT=5080
EXPOSE 5080 5081
ENTRYPOINT ["calib"]
