using System.Reflection;
using Calibration.Contracts.V1;

namespace Calibration.ServiceDefaults.Hosting;

/// <summary>Which service a host is.</summary>
public sealed record ServiceIdentity(string Name, Assembly Assembly)
{
    /// <summary>The service as the actor of what it does unasked.</summary>
    public Actor Actor => new() { Id = Name, Name = Name };

    /// <summary>The concrete classes of the service, and those that every service has.</summary>
    public IReadOnlyList<Type> Classes { get; } =
    [
        .. new[] { typeof(ServiceIdentity).Assembly, Assembly }
            .Distinct()
            .SelectMany(assembly => assembly.GetTypes().OrderBy(type => type.FullName, StringComparer.Ordinal))
            .Where(type => type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false }),
    ];

    /// <summary>One instance of each class of a kind.</summary>
    public IReadOnlyList<T> Create<T>() =>
        [.. Classes.Where(typeof(T).IsAssignableFrom).Select(type => (T)Activator.CreateInstance(type)!)];
}
