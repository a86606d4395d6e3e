using System.Security.Cryptography;
using Calibration.ServiceDefaults.Access;
using Calibration.ServiceDefaults.Hosting;
using Microsoft.AspNetCore.DataProtection;

namespace Calibration.Portal;

/// <summary>
/// Protects cookies and anti-forgery tokens with the installation's keys, so that replicas share them, backups hold
/// them and rotation covers them.
/// </summary>
internal sealed class KeyRingProtector(KeyRing keys, string path) : IDataProtector
{
    public IDataProtector CreateProtector(string purpose) => new KeyRingProtector(keys, $"{path}\n{purpose}");

    public byte[] Protect(byte[] plaintext) => keys.Protect(plaintext, path);

    public byte[] Unprotect(byte[] protectedData)
    {
        try
        {
            return keys.Unprotect(protectedData, path);
        }
        catch (Exception error) when (error is ArgumentException or OverflowException)
        {
            throw new CryptographicException("The data are too short to have been protected here.", error);
        }
    }
}

internal static class KeyRingProtection
{
    /// <summary>Call it after whatever uses data protection has been added.</summary>
    public static void ProtectWithKeyRing(this IServiceCollection services, ServiceSettings settings)
    {
        services.AddSingleton<IDataProtectionProvider>(
            new KeyRingProtector(new KeyRing(settings.KeysFolder), PortalHost.Name)
        );

        // It would write a key ring of its own into the home folder.
        foreach (
            var unused in services
                .Where(service =>
                    service.ServiceType == typeof(IHostedService)
                    && service.ImplementationType?.Name == "DataProtectionHostedService"
                )
                .ToList()
        )
        {
            services.Remove(unused);
        }
    }
}
