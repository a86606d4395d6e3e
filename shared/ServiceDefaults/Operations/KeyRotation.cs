using System.Globalization;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Calibration.ServiceDefaults.Operations;

/// <summary>Adds a key whenever the newest is older than <c>CALIB_KEY_ROTATION_DAYS</c>.</summary>
internal sealed partial class KeyRotation(KeyRing keys, ServiceSettings settings, ILogger<KeyRotation> logger)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!int.TryParse(settings.Option("KEY_ROTATION_DAYS"), CultureInfo.InvariantCulture, out var days))
        {
            return;
        }

        using var hours = new PeriodicTimer(TimeSpan.FromHours(1));
        do
        {
            try
            {
                if (
                    (
                        DateTime.UtcNow
                        - File.GetLastWriteTimeUtc(Path.Combine(settings.KeysFolder, $"{keys.Newest}.key"))
                    ).TotalDays >= days
                )
                {
                    var number = keys.Rotate();
                    LogRotated(number);
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                LogFailed(error.Message);
            }
        } while (await hours.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Information, "Key {Number} now signs and encrypts")]
    private partial void LogRotated(int number);

    [LoggerMessage(LogLevel.Error, "The keys are due for rotation, but none could be added: {Cause}")]
    private partial void LogFailed(string cause);
}
