using System.Runtime.CompilerServices;

// These types were released in this assembly, and programs that were built against it still look for them here.
[assembly: TypeForwardedTo(typeof(Channel))]
[assembly: TypeForwardedTo(typeof(PerChannel))]
[assembly: TypeForwardedTo(typeof(PerPair))]
